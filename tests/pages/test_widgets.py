from streamlit.testing.v1 import AppTest


def test_a_widget_that_the_page_has_dropped_changes_no_setting():
    def page():
        import streamlit as st

        from tsrs.ui.elements import widgets
        from tsrs.ui.state import parameters as p

        tied = widgets.bound(p.RESAMPLES, p.RESAMPLES.get())
        del st.session_state[tied["key"]]
        tied["on_change"]()
        st.text(str(p.RESAMPLES.is_default))

    app = AppTest.from_function(page, default_timeout=30).run()
    assert not app.exception
    assert app.text[0].value == "True"
