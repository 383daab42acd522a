"""The public pages in a real Firefox and WebKit, for `python run.py browsers`.

No file here is named test_*.py or conftest.py, so the ordinary run of pytest passes them by.
"""
