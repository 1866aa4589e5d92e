"""Asking the user where a file goes."""

from __future__ import annotations

import re
from pathlib import Path

from ..document.protocols import Document
from .compat import run_dialog
from .qt import QtWidgets, main_window


def ask_save_path(doc: Document, title: str, name: str, kind: str, *suffixes: str) -> str:
    """Offer `name` beside the document. Gives "" if the user cancels."""
    folder = Path(doc.FileName).parent if doc.FileName else Path.home()
    patterns = " ".join(f"*.{suffix}" for suffix in suffixes)
    window = main_window()
    dialog = QtWidgets.QFileDialog(window, title, str(folder), f"{kind} ({patterns})")
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffixes[0])
    dialog.selectFile(re.sub(r'[\\/:*?"<>|]', "_", name) + f".{suffixes[0]}")
    try:
        # PySide2 has only exec_, which PySide6 deprecates.
        while run_dialog(dialog):
            path = Path(dialog.selectedFiles()[0])
            # Qt 5.15.8 adds no suffix where a folder's name has a dot.
            whole = path if path.suffix else path.with_suffix(f".{suffixes[0]}")
            if whole == path or not whole.exists():
                return str(whole)
            dialog.selectFile(str(whole))
        return ""
    finally:
        dialog.deleteLater()
