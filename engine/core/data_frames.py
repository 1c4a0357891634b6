"""Tables as pandas DataFrames. pandas is optional, so it is imported only when one is asked for."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame


def data_frame(table: Any, asked_by: str = "to_df") -> "DataFrame":
    """Return a pandas DataFrame made from columns by name, or from a list of rows."""
    try:
        from pandas import DataFrame
    except ImportError:
        raise ImportError(f"{asked_by} needs pandas, which is not installed: pip install pandas.") from None
    return DataFrame(table)
