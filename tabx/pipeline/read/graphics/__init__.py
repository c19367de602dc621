"""A page's shapes and images -> rules, fills, ticks and pictures."""
