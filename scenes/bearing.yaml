# A ball bearing with a quarter of its outer ring cut away. A cut face takes the cutter's material.
define:
  track: {torus: {major: 30, minor: 6.1}}
  ball: {sphere: {center: [30, 0, 0], radius: 6}}
  three:
    union:
      - use: ball
      - {use: ball, transform: [{rotate: {degrees: 30}}]}
      - {use: ball, transform: [{rotate: {degrees: 60}}]}
  six: {union: [{use: three}, {use: three, transform: [{rotate: {degrees: 90}}]}]}
  balls: {union: [{use: six}, {use: six, transform: [{rotate: {degrees: 180}}]}]}
  chamfer: {cone: {from: [0, 0, 7.8], to: [0, 0, 9], radius: [19, 20.2]}}
  seal-seat: {cylinder: {from: [0, 0, 6.8], to: [0, 0, 9], radius: 36.5}}
materials:
  cut: {color: "#d8481e", roughness: 0.5}
objects:
  - name: outer ring
    material: steel
    difference:
      - intersection:
          - cylinder: {from: [0, 0, -9], to: [0, 0, 9], radius: 42}
          - cone: {from: [0, 0, -9], to: [0, 0, 9], radius: [58.8, 40.8]}
          - cone: {from: [0, 0, -9], to: [0, 0, 9], radius: [40.8, 58.8]}
      - cylinder: {from: [0, 0, -9], to: [0, 0, 9], radius: 34}
      - use: track
      - use: seal-seat
      - {use: seal-seat, transform: [{mirror: [0, 0, 1]}]}
      - {box: {min: [0, -50, -9], max: [50, 0, 9]}, material: cut}
  - name: inner ring
    material: steel
    difference:
      - cylinder: {from: [0, 0, -9], to: [0, 0, 9], radius: 26}
      - cylinder: {from: [0, 0, -9], to: [0, 0, 9], radius: 19}
      - use: track
      - use: chamfer
      - {use: chamfer, transform: [{mirror: [0, 0, 1]}]}
  - name: cage
    material: brass
    difference:
      - cylinder: {from: [0, 0, -3.2], to: [0, 0, 3.2], radius: 31.8}
      - cylinder: {from: [0, 0, -3.2], to: [0, 0, 3.2], radius: 28.2}
      - use: balls
  - {name: balls, use: balls, material: chrome}
camera: {eye: [0.5, -0.86, 0.85], fit: true, fov: 22}
picture: {mode: path}
