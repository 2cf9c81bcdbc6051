"""The Report page: its settings, a preview of the real pages, and the exports."""
