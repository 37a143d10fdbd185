# Newton's cradle. The last ball swings down: try --frames 20 -o swing.gif, or --at 0.3 --shutter 0.1.
define:
  pendulum:
    union:
      - {sphere: {center: [0, 0, 2.6], radius: 1}, material: chrome}
      - {cylinder: {from: [0, 0, 3.5], to: [0, -3, 10], radius: 0.03}, material: rubber}
      - {cylinder: {from: [0, 0, 3.5], to: [0, 3, 10], radius: 0.03}, material: rubber}
  bend:
    intersection: [{torus: {major: 1.2, minor: 0.2}}, {box: {min: [0, 0, -1], max: [2, 2, 1]}}]
    transform: [{rotate: {axis: [1, 0, 0], degrees: 90}}, {translate: [4.8, 0, 8.8]}]
  half-arch:
    union:
      - cylinder: {from: [6, 0, 0], to: [6, 0, 8.8], radius: 0.2}
      - use: bend
      - cylinder: {from: [0, 0, 10], to: [4.8, 0, 10], radius: 0.2}
  arch: {union: [{use: half-arch}, {use: half-arch, transform: [{mirror: [1, 0, 0]}]}]}
materials:
  walnut: {base: wood, color: [0.3, 0.14, 0.06], roughness: 0.3, pattern: {color: [0.09, 0.035, 0.015], size: 0.3}}
objects:
  - name: stand
    material: brass
    union:
      - {box: {min: [-7, -4, -0.9], max: [7, 4, 0]}, material: walnut}
      - {use: arch, transform: [{translate: [0, -3, 0]}]}
      - {use: arch, transform: [{translate: [0, 3, 0]}]}
  - {name: first, use: pendulum, transform: [{translate: [-4, 0, 0]}]}
  - {name: second, use: pendulum, transform: [{translate: [-2, 0, 0]}]}
  - {name: third, use: pendulum}
  - {name: fourth, use: pendulum, transform: [{translate: [2, 0, 0]}]}
  - name: last
    use: pendulum
    transform: [{translate: [4, 0, 0]}, {rotate: {axis: [0, 1, 0], center: [4, 0, 10], degrees: -48}}]
    motion: {spin: {axis: [0, 1, 0], center: [4, 0, 10], degrees: 48}}
camera: {eye: [0.3, -1, 0.3], fit: true, fov: 22}
picture: {mode: path}
