# The bundled demo: 40 bars at 32 rows each. Its keys are in first-light.rocket; `npm run build` makes its music.
format: 1
title: First light
seed: 0x1
bpm: 125
rpb: 8
base: ../../tracks/firstlight
document: first-light.rocket
expose: keyed
music: first-light.wav
scenes:
  0: >-
    compose(label=night, layers=[
      swab(label=sky, first=#5a1878, second=#0868a0, third=#1c1070, glow=0.7, speed=0.08),
      stars(label=stars, speed=0.04),
      text(label=words, string="tapline presents", weight=light, size=72, spacing=0.3, shadow=0.6),
      post(label=grade, vignette=1.2)])
  1: >-
    compose(label=title, layers=[
      stars(label=stars, offset_x=0, offset_y=0),
      flow(label=dust, orbit=0.02),
      text(label=words, string="FIRST LIGHT", weight=black, size=210, entrance=rise, glow_color=#ff7a30, shadow=1),
      post(label=grade, bloom=0.7, flash_color=#ffe2b8)])
  2: >-
    compose(label=tunnel, layers=[
      tunnel(label=walls, speed=1.04),
      plato(label=solids, spread=0, nesting=0.17, thickness=3.5, spin_rate=1.2),
      post(label=grade, vignette=0.4, flash_color=#ffe2b8)])
  3: >-
    compose(label=ink, layers=[
      flui2d(label=tank, speed=0.13, decay=0.0004),
      post(label=grade, bloom=0.5, vignette=0.7, flash_color=#ffe2b8)])
  4: >-
    compose(label=sunrise, layers=[
      ray(label=spheres, speed=0.13),
      post(label=grade, vignette=0.3, flash_color=#ffe2b8)])
  5: >-
    compose(label=flock, layers=[
      blank(label=sky, color=#070818),
      swarm(label=birds, orbit=0.03),
      text(label=words, string="every frame\na function of time", weight=light, size=64, align=left,
        position=[-1.58, 0.68], spacing=0.06, shadow=1),
      post(label=grade, bloom=1, chromatic=3, flash_color=#ffe2b8)])
  6: >-
    compose(label=fractal, layers=[
      julia(label=set, spin=0.03, iterations=60, bands=1.4, shadow=#16041e, body=#e0246c, light=#ffe9b0, accent=#ff9a1e),
      post(label=grade, bloom=0.35, bloom_threshold=0.6, vignette=0.7, flash_color=#ffe2b8)])
  7: >-
    compose(label=glass, layers=[
      kaleido(label=mirrors, spin=0.04, speed=0.05),
      post(label=grade, bloom=0.5, exposure=0.3, vignette=0.7)])
  8: >-
    compose(label=lava, layers=[
      meta2d(label=balls, speed=0.13),
      post(label=grade, bloom=0.6, vignette=0.5, flash_color=#ffe2b8)])
  9: >-
    compose(label=neon, layers=[
      stars(label=stars, speed=0.6, streak=0.15, offset_x=0, offset_y=0),
      spiro(label=figure, rounds=26, spin=0.06, pulse=0.26, thickness=3),
      post(label=grade, bloom=1.2, flash_color=#ffe2b8)])
  10: >-
    compose(label=rush, layers=[
      tunnel(label=walls, color=#4a1c78, neon=#ffb030, accent=#ff2860, fog_color=#ff4a50, fog=0.7, pulse=0.35),
      stars(label=sparks, speed=1.2, streak=0.12, count=1200, offset_x=0, offset_y=0, color=#ffe0a0),
      post(label=grade, bloom=0.6, vignette=0.6, flash_color=#ffe2b8)])
  11: >-
    compose(label=finale, layers=[
      sparkler(label=fireworks),
      text(label=title, string="FIRST LIGHT", weight=black, size=130, spacing=0.12, position=[0, 0.42],
        glow=0.6, glow_color=#ff7a30, shadow=1),
      text(label=credit, string="keyed in Rocket · drawn by tapline", font=mono, weight=regular, size=40,
        position=[0, 0.66], entrance=type, color=#ffd9a8, shadow=1),
      post(label=grade, bloom=0.8, flash_color=#ffe2b8)])
  20: mixer(label=waking, a_module=ref(scene=night), b_module=ref(scene=title))
  21: mixer(label=pouring, style=sine, a_module=ref(scene=tunnel), b_module=ref(scene=ink))
  22: mixer(label=painting, style=paintroller, passes=4, a_module=ref(scene=fractal), b_module=ref(scene=glass))
  23: mixer(label=melting, style=dissolve, stability=stable, a_module=ref(scene=lava), b_module=ref(scene=neon))
