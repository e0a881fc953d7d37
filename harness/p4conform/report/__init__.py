"""Reports: Markdown, HTML, JUnit and coverage."""
