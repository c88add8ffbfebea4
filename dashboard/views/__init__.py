"""The pages: thin Streamlit code over one Workspace."""
