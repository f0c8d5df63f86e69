"""The parts that belong to one page. Streamlit would run a folder here that is named pages."""
