"""Turns results into sentences, tables and charts. It runs no model."""
