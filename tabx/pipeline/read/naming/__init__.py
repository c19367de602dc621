"""Which character each glyph is: what its font says, and what its shape says where the font is not to be believed."""
