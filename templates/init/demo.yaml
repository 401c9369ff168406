# "tapline edit" plays this file and follows every change that you save.
# "tapline modules" lists the modules, and "tapline modules plasma" gives one's settings.
format: 1
title: TITLE
seed: 0x1 # another seed gives other random choices

bpm: 120
rpb: 8 # editor rows a beat
# music: music.ogg

# Make keys in the page of "tapline edit", or open the document in a Rocket editor. Both files are kept up to date.
base: tracks/demo
document: demo.rocket
expose: keyed # "all" offers the editor a track for every tap

# Folders of your own modules.
modules: [./modules]

# The /scene track picks a scene by its number, and 99999 ends the demo.
# A label names the scene's tracks, and lets ref find it.
scenes:
  0: horizon(label=sunrise)
  1: compose(label=solid, layers=[plasma(bands=1, shadow=#07031e, body=#6b1048, light=#d9307a, accent=#14306e), plato])
  # A transition is a scene too. Its T track goes from 0 to 1.
  2: mixer(label=wipe, style=sine, a_module=ref(scene=sunrise), b_module=ref(scene=solid))
  3: mixer(label=fade, a_module=ref(scene=solid), b_module=blank)
  # A GLSL shader, which needs OpenGL. As a spare it is not on the timeline: pick it in the page, or key /scene to 4.
  4: shader(label=spare, file=shaders/rings.glsl)
