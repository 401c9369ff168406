# An eclipse in 36 bars of 32 rows: the day at 90 bpm, totality at 120, and the day again.
# Its keys are in umbra.rocket; `npm run build` makes its music.
format: 1
title: Umbra
bpm: { 0: 90, 384: 120, 1024: 90 }
base: umbra.rocket
expose: keyed
music: umbra.wav
scenes:
  1: shader(label=sun, file=shaders/sun.glsl)
  2: shader(label=crescents, file=shaders/crescents.glsl, lamps=saw(beats=1, min=1.3, max=0.45))
  3: shader(label=leaves, file=shaders/leaves.glsl)
  4: shader(label=corona, file=shaders/corona.fs, feed=saw(beats=1, min=1.7, max=0.5))
  5: |-
    compose(label=title, layers=[
      ref(scene=sun),
      text(label=name, string=UMBRA, weight=light, position=[0, 0.02], size=112, color=#3a1230, spacing=0.5),
      text(
        label=line, string="a night at noon", weight=regular, position=[0, 0.82], size=40, color=#ffe9cf,
        spacing=0.3
      ),
      post(label=grade)
    ])
  6: |-
    compose(label=bodies, layers=[
      blank(color=#f6e2c4),
      transform(label=line, module=blank(color=#3a1230), scale=[1, 0.003]),
      transform(label=sun, module=mask(module=ref(scene=sun)), position=[-1.19, 0]),
      transform(label=leaves, module=mask(module=ref(scene=leaves)), position=[1.19, 0]),
      mask(
        label=iris, module=ref(scene=crescents), with=shapes(type=circle, gloss=0, color=#ffffff, accent=#ffffff)
      ),
      text(
        label=words, string="three bodies, one line", weight=regular, position=[0, 0.8], size=44, color=#3a1230,
        spacing=0.3
      )
    ])
  # A dial of eight frozen moments of the sun, from before and after totality.
  7: |-
    compose(label=phases, layers=[
      ref(scene=corona),
      transform(label=phase1, module=mask(module=ref(scene=sun, offset=6.4, speed=0)), position=[
        sin(beats=80, min=-0.74, max=0.74, phase=0.5625),
        sin(beats=80, min=-0.74, max=0.74, phase=0.3125)
      ]),
      transform(label=phase2, module=mask(module=ref(scene=sun, offset=17, speed=0)), position=[
        sin(beats=80, min=-0.74, max=0.74, phase=0.6875),
        sin(beats=80, min=-0.74, max=0.74, phase=0.4375)
      ]),
      transform(label=phase3, module=mask(module=ref(scene=sun, offset=26.6, speed=0)), position=[
        sin(beats=80, min=-0.74, max=0.74, phase=0.8125),
        sin(beats=80, min=-0.74, max=0.74, phase=0.5625)
      ]),
      transform(label=phase4, module=mask(module=ref(scene=sun, offset=30, speed=0)), position=[
        sin(beats=80, min=-0.74, max=0.74, phase=0.9375),
        sin(beats=80, min=-0.74, max=0.74, phase=0.6875)
      ]),
      transform(label=phase5, module=mask(module=ref(scene=sun, offset=73.2, speed=0)), position=[
        sin(beats=80, min=-0.74, max=0.74, phase=0.0625),
        sin(beats=80, min=-0.74, max=0.74, phase=0.8125)
      ]),
      transform(label=phase6, module=mask(module=ref(scene=sun, offset=74, speed=0)), position=[
        sin(beats=80, min=-0.74, max=0.74, phase=0.1875),
        sin(beats=80, min=-0.74, max=0.74, phase=0.9375)
      ]),
      transform(label=phase7, module=mask(module=ref(scene=sun, offset=75, speed=0)), position=[
        sin(beats=80, min=-0.74, max=0.74, phase=0.3125),
        sin(beats=80, min=-0.74, max=0.74, phase=0.0625)
      ]),
      transform(label=phase8, module=mask(module=ref(scene=sun, offset=76.3, speed=0)), position=[
        sin(beats=80, min=-0.74, max=0.74, phase=0.4375),
        sin(beats=80, min=-0.74, max=0.74, phase=0.1875)
      ])
    ], keys_from=/scenes/[7])
  8: |-
    compose(label=greetings, layers=[
      ref(scene=corona),
      mask(
        label=moon, softness=0.3, with=shapes(type=circle, scale=0.6, gloss=0, color=#ffffff, accent=#ffffff),
        module=scroller(
          file=assets/greetings.txt, direction=up, weight=light, size=60, color=#ffe9cf, spacing=0.08,
          line_height=1.6
        )
      )
    ])
  9: |-
    compose(label=ending, layers=[
      ref(scene=crescents),
      text(label=name, string=UMBRA, weight=light, position=[-0.85, -0.25], size=118, color=#ffe9cf, spacing=0.5),
      text(
        label=line, string="made with tapline", weight=regular, position=[-0.85, -0.03], size=40, color=#ffe9cf,
        spacing=0.3
      ),
      post(label=grade)
    ])
  10: shader(file=shaders/passing.glsl, inputs=[ref(scene=title), ref(scene=crescents)])
  11: shader(file=shaders/passing.glsl, inputs=[ref(scene=sun), ref(scene=ending)])
