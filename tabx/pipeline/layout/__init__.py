"""Words -> lines, phrases and drawn cells, which all later stages share."""
