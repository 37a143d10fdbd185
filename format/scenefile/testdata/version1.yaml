# Every key of version 1. Files like this one must always open, and mean the same.
version: 1
camera: {eye: [4, -5, 3], target: [0, 0, 0.5], up: [0, 0, 1], fov: 35, aperture: 0.1, focus: 6}
background: "#ff8000"
ambient: 0.1
environment: {file: sky.hdr, strength: 2, turn: 90}
ground: true
picture: {size: [640, 480], mode: path, samples: 16, bounces: 4, tone: filmic, exposure: -1}
lights:
  - sun: {direction: [-1, 1, -2], color: [0.7, 0.7, 0.7], angle: 2}
  - point: {at: [3, 0, 4], color: [1, 2, 3], strength: 3}
materials:
  brass: {color: [0.9, 0.6, 0.2], metallic: 1, roughness: 0.3}
  matte: &matte {color: "#ccc", specular: 0}
  lamp: {<<: *matte, color: 0, emission: [5, 5, 5]}
  bottle: {color: [0.2, 0.8, 0.3], transmission: 1, ior: 1.45, tint_depth: 2}
  oak: {base: wood, pattern: {size: 0.1}}
  label: {texture: label.png, opacity: 0.75, pattern: {kind: checker, color: 0.1}}
define:
  hole: {cylinder: {from: [0, 0, -2], to: [0, 0, 2], radius: 0.3}}
objects:
  - name: bracket
    material: brass
    difference:
      - box: {min: [-1, -1, -1], max: [1, 1, 1]}
      - sphere: {center: [0, 0, 1], radius: 0.6}
      - cone: {from: [0, 0, 0], to: [2, 0, 0], radius: [0.1, 0.4]}
      - torus: {major: 1, minor: 0.1}
      - halfspace: {normal: [1, 1, 1], offset: -2}
      - use: hole
        transform:
          - scale: [1, 2, 1]
          - rotate: {axis: [1, 0, 0], degrees: 90}
          - translate: [0, 0, 0.5]
          - matrix: [[1, 0, 0, 3], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
  - model: part.stl
    crease: 30
    motion: {translate: [5, 0, 0], spin: {axis: [0, 0, 1], center: [1, 0, 0], degrees: 90}}
  - material: lamp
    union:
      - {box: {size: 2, center: [0, 0, 1]}, material: bottle}
      - {sphere: {radius: 1}, material: oak, transform: [{scale: 2}, {mirror: [0, 0, 1]}]}
      - intersection: [{use: hole, material: label}, {sphere: {radius: 1}, material: {color: 1}}]
