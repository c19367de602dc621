"""Tables read as a template says, without the networks: find the header, follow its columns down, make the rows."""
