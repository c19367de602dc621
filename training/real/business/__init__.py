"""Statements, invoices, payslips, registers and result sheets, printed by real programs with exact labels."""
