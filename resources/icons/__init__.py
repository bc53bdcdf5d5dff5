"""The application's icon. `python -m resources.packaging.icon` draws both files."""

from pathlib import Path

APP_ICON = Path(__file__).with_name("lotwright.png")
WINDOWS_ICON = APP_ICON.with_suffix(".ico")
