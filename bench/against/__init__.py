"""This checkout's gains over another commit."""
