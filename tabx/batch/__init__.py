"""From inputs to files: finding the inputs, converting them on workers, writing safely, and keeping the ledger."""
