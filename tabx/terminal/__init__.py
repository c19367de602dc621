"""The command line's dealings with its user: flags, standard streams, messages and previews."""
