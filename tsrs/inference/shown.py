"""How a result shows itself in a notebook."""

import html
from typing import TYPE_CHECKING, Any

from tsrs.formatting import span_of

if TYPE_CHECKING:
    import plotly.graph_objects as go


class Shown:
    """What every result has."""

    def plot(self) -> "go.Figure":
        """The picture that answers its question, as a Plotly figure.

        Examples
        --------
        >>> import tsrs
        >>> figure = tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.Trend("decade")).plot()
        >>> type(figure).__name__
        'Figure'
        """
        # Imported here, since the figures stand on the results, and Plotly is slow to load.
        import plotly.graph_objects as go

        from tsrs.plots.answers import of_result

        result: Any = self
        return go.Figure(of_result(result)).update_layout(template="none")

    def _repr_html_(self) -> str:
        result: Any = self
        first = result.estimates[0]
        table: str = result.to_frame().to_html(max_rows=30, float_format="{:.5g}".format, border=0)
        title = f"{first.title} {first.unit}".strip()
        sizes = span_of(each.n for each in result.estimates)
        lines = [
            f"{title}: n = {sizes}, {100 * first.confidence_level:g}% intervals, by the "
            f"{result.method.label}.",
            *(f"Warning: {caveat}" for caveat in result.warnings),
        ]
        return table + "".join(f"<p>{html.escape(line)}</p>" for line in lines)
