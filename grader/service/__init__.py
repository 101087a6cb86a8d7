"""The web service: students check their work in a browser, and grades reach the LMS."""
