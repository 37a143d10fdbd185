# One solid in three materials: a rounded cube, drilled three ways. The curves are exact, and the
# wood's grain carries through the cuts.
define:
  bore: {cylinder: {from: [0, 0, -1], to: [0, 0, 1], radius: 0.56}}
  die:
    difference:
      - intersection: [{box: {size: 2}}, {sphere: {radius: 1.34}}]
      - use: bore
      - {use: bore, transform: [{rotate: {axis: [1, 0, 0], degrees: 90}}]}
      - {use: bore, transform: [{rotate: {axis: [0, 1, 0], degrees: 90}}]}
materials:
  bottle: {color: [0.25, 0.7, 0.62], transmission: 1, tint_depth: 1.1}
objects:
  - {use: die, material: wood, transform: [{rotate: {degrees: 24}}, {translate: [-2.05, 1.3, 0]}]}
  - {use: die, material: bottle, transform: [{rotate: {degrees: -12}}, {translate: [1.75, 1.7, 0]}]}
  - {use: die, material: brass, transform: [{rotate: {degrees: -32}}, {translate: [0.05, -0.75, 0]}]}
camera: {eye: [0, -10, 4.6], fit: true, fov: 22}
picture: {mode: path}
