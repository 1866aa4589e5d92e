"""Random things that a user might do. Each takes a Picker, and may be refused with OrthoError."""

import importlib
import pkgutil

for module in pkgutil.iter_modules(__path__):
    importlib.import_module(f".{module.name}", __name__)
