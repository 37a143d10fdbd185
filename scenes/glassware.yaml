# Glass with exact curves on a marble slab, lit by glowing panels and seen through a wide lens.
define:
  tumbler:
    difference:
      - cone: {from: [0, 0, 0], to: [0, 0, 9], radius: [3, 3.8]}
      - cone: {from: [0, 0, 3.6], to: [0, 0, 9], radius: [2.95, 3.5]}
      - sphere: {center: [0, 0, 3.9], radius: 2.965}
  bowl:
    difference:
      - sphere: {center: [0, 0, 5.4], radius: 6}
      - sphere: {center: [0, 0, 5.9], radius: 5.4}
      - halfspace: {normal: [0, 0, 1]}
      - halfspace: {normal: [0, 0, -1], offset: -4.6}
  flask:
    difference:
      - union:
          - sphere: {center: [0, 0, 4.2], radius: 4.8}
          - cylinder: {from: [0, 0, 6], to: [0, 0, 14], radius: 1.35}
          - {torus: {major: 1.35, minor: 0.36}, transform: [{translate: [0, 0, 14]}]}
      - sphere: {center: [0, 0, 4.7], radius: 4.1}
      - cylinder: {from: [0, 0, 6], to: [0, 0, 15], radius: 1.05}
      - halfspace: {normal: [0, 0, 1]}
materials:
  amber: {color: [0.92, 0.5, 0.1], transmission: 1, tint_depth: 1.5}
  cobalt: {color: [0.12, 0.35, 0.85], transmission: 1, tint_depth: 1.3}
  slab: {base: marble, pattern: {size: 11}}
  panel: {color: 0, emission: [13, 12.6, 12]}
objects:
  - {use: flask, material: cobalt, transform: [{translate: [1, 7, 0.01]}]}
  - {use: tumbler, material: glass, transform: [{translate: [-8.5, 0, 0.01]}]}
  - {use: bowl, material: amber, transform: [{translate: [8, -2.5, 0.01]}]}
  - {sphere: {center: [-1.5, -7, 2.01], radius: 2}, material: frosted-glass}
  - {box: {min: [-90, -40, -3], max: [90, 30, 0]}, material: slab}
  - {box: {min: [-90, 30, -3], max: [90, 31, 70]}, material: {color: [0.13, 0.16, 0.2], specular: 0}}
  - {box: {min: [-46, -18, 10], max: [-45, 14, 46]}, material: panel}
  - {box: {min: [48, -26, 6], max: [49, -18, 44]}, material: panel}
camera: {eye: [0, -64, 24], target: [0, 0, 5], fov: 22, aperture: 1.1}
background: 0.15
lights: []
picture: {mode: path, tone: filmic}
