"""One person's work: the workspace, its jobs, and what gestures do to it. No Streamlit."""
