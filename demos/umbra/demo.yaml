# An eclipse in 36 bars of 32 rows: the day at 90 bpm, totality at 120, and the day again.
# Its keys are in umbra.rocket; `npm run build` makes its music.
format: 1
title: Umbra
bpm: { 0: 90, 384: 120, 1024: 90 }
base: umbra.rocket
expose: keyed
music: umbra.wav
scenes:
  0: shader(label=sun, file=shaders/sun.glsl)
  1: shader(label=crescents, file=shaders/crescents.glsl, lamps=saw(beats=1, min=1.3, max=0.45))
  2: shader(label=leaves, file=shaders/leaves.glsl)
  3: shader(label=corona, file=shaders/corona.fs, feed=saw(beats=1, min=1.7, max=0.5))
  4: >-
    compose(label=title, layers=[
      ref(scene=sun),
      text(label=name, string="UMBRA", weight=light, size=112, spacing=0.5, position=[0, 0.02], color=#3a1230),
      text(label=line, string="a night at noon", weight=regular, size=40, spacing=0.3, position=[0, 0.82],
        color=#ffe9cf),
      post(label=grade)])
  5: >-
    compose(label=bodies, layers=[
      blank(color=#f6e2c4),
      transform(label=line, scale=[1, 0.003], module=blank(color=#3a1230)),
      transform(label=sun, position=[-1.19, 0], module=mask(module=ref(scene=sun))),
      transform(label=leaves, position=[1.19, 0], module=mask(module=ref(scene=leaves))),
      mask(label=iris, module=ref(scene=crescents), with=shapes(type=circle, gloss=0, color=#ffffff, accent=#ffffff)),
      text(label=words, string="three bodies, one line", weight=regular, size=44, spacing=0.3, position=[0, 0.8],
        color=#3a1230)])
  # A dial of eight frozen moments of the sun, from before and after totality.
  6: >-
    compose(label=phases, layers=[
      ref(scene=corona),
      transform(label=phase1,
        position=[sin(beats=80, min=-0.74, max=0.74, phase=0.5625), sin(beats=80, min=-0.74, max=0.74, phase=0.3125)],
        module=mask(module=ref(scene=sun, speed=0, offset=6.4))),
      transform(label=phase2,
        position=[sin(beats=80, min=-0.74, max=0.74, phase=0.6875), sin(beats=80, min=-0.74, max=0.74, phase=0.4375)],
        module=mask(module=ref(scene=sun, speed=0, offset=17))),
      transform(label=phase3,
        position=[sin(beats=80, min=-0.74, max=0.74, phase=0.8125), sin(beats=80, min=-0.74, max=0.74, phase=0.5625)],
        module=mask(module=ref(scene=sun, speed=0, offset=26.6))),
      transform(label=phase4,
        position=[sin(beats=80, min=-0.74, max=0.74, phase=0.9375), sin(beats=80, min=-0.74, max=0.74, phase=0.6875)],
        module=mask(module=ref(scene=sun, speed=0, offset=30))),
      transform(label=phase5,
        position=[sin(beats=80, min=-0.74, max=0.74, phase=0.0625), sin(beats=80, min=-0.74, max=0.74, phase=0.8125)],
        module=mask(module=ref(scene=sun, speed=0, offset=73.2))),
      transform(label=phase6,
        position=[sin(beats=80, min=-0.74, max=0.74, phase=0.1875), sin(beats=80, min=-0.74, max=0.74, phase=0.9375)],
        module=mask(module=ref(scene=sun, speed=0, offset=74))),
      transform(label=phase7,
        position=[sin(beats=80, min=-0.74, max=0.74, phase=0.3125), sin(beats=80, min=-0.74, max=0.74, phase=0.0625)],
        module=mask(module=ref(scene=sun, speed=0, offset=75))),
      transform(label=phase8,
        position=[sin(beats=80, min=-0.74, max=0.74, phase=0.4375), sin(beats=80, min=-0.74, max=0.74, phase=0.1875)],
        module=mask(module=ref(scene=sun, speed=0, offset=76.3)))])
  7: >-
    compose(label=greetings, layers=[
      ref(scene=corona),
      mask(label=moon, softness=0.3, with=shapes(type=circle, scale=0.6, gloss=0, color=#ffffff, accent=#ffffff),
        module=scroller(file=greetings.txt, direction=up, weight=light, size=60, spacing=0.08, line_height=1.6,
        color=#ffe9cf))])
  8: >-
    compose(label=ending, layers=[
      ref(scene=crescents),
      text(label=name, string="UMBRA", weight=light, size=118, spacing=0.5, position=[-0.85, -0.25], color=#ffe9cf),
      text(label=line, string="made with tapline", weight=regular, size=40, spacing=0.3, position=[-0.85, -0.03],
        color=#ffe9cf),
      post(label=grade)])
  9: shader(label=arriving, file=shaders/passing.glsl, inputs=[ref(scene=title), ref(scene=crescents)])
  10: shader(label=leaving, file=shaders/passing.glsl, inputs=[ref(scene=sun), ref(scene=ending)])
