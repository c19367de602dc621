"""What a font says about its glyphs, and what their shapes say."""
