"""The script that Streamlit runs. It is kept apart because its folder goes first on the import path."""

if __name__ == "__main__":  # a study's worker processes import this file too, and need none of it
    from dashboard.views.shell import show

    show()
