# The second bundled demo: an eclipse in 36 bars of 32 rows. `npm run build` makes its music.
format: 1
base: umbra.rocket
expose: keyed
