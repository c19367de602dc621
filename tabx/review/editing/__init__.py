"""What a person does on the page -> the corrections that then stand."""
