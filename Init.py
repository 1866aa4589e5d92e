from freecad_ortho import startup

startup.start()
