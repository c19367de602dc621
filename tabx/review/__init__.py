"""The pages for checking a result against its document and for correcting it, and the latter's server."""
