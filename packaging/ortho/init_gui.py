from freecad_ortho.gui import workbench

workbench.register()
