"""A document laid out as PDF, Word, Excel or plain text."""
