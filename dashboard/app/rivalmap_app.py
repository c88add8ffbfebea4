"""The script that Streamlit runs. It is alone here because its folder goes first on the import path."""

from dashboard.views.shell import show

show()
