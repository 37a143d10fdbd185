# Every key of version 1, but for those in view.yaml. Files like this one must always open, and mean the same.
$schema: ../../../docs/scene.schema.json
version: 1
camera: {eye: [4, -5, 3], target: [0, 0, 0.5], up: [0, 0, 1], fov: 35, aperture: 0.1, focus: 6, fit: false}
background: "#ff8000"
ambient: 0.1
environment: {file: sky.hdr, strength: 2, turn: 90}
ground: true
picture: {size: [640, 480], mode: path, samples: 16, bounces: 4, tone: filmic, exposure: -1}
lights:
  - sun: {direction: [-1, 1, -2], color: [0.7, 0.7, 0.7], strength: 1, angle: 2}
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
  - name: twisted
    extrude:
      profile: {rectangle: {size: [2, 1], center: [0.5, 0]}, transform: [{translate: [0, 0.25, 0]}]}
      height: 3
      twist: 45
      scale: [0.5, 0.75]
      slices: 6
  - name: turned
    revolve: {profile: {circle: {radius: 0.5, center: [2, 1], segments: 8}}, degrees: 200, start: 30, segments: 10}
  - name: swept
    sweep:
      profile: {polygon: [[0, 0], [0.3, 0], [0, 0.2]]}
      path: [[0, 0, 0], [4, 0, 0], [4, 4, 1], [0, 4, 0]]
      closed: true
      up: [0, 1, 1]
      twist: 360
      scales: [1, 1.5, 2, 1.5]
  - name: profiles
    extrude:
      height: 1
      profile:
        difference:
          - union:
              - offset: {of: {rectangle: {size: 4}}, by: 0.5, join: chamfer}
              - hull: [{rectangle: {size: 1, center: [4, 0]}}, {rectangle: {size: 1, center: [2, 2]}}]
              - minkowski: [{rectangle: {size: 1, center: [-4, 0]}}, {polygon: [[0, 0], [1, 0], [0, 1]]}]
          - intersection:
              - projection: {box: {size: [3, 1, 1]}}
              - slice: {of: {hull: [{box: {size: 4}}, {box: {size: 1, center: [0, 0, 4]}}]}, z: 4}
  - name: grown
    minkowski: [{box: {size: 1}}, {model: part.stl}]
  - name: hill
    terrain: {image: label.png, size: [4, 2, 1], base: 0.5, tolerance: 0.01}
  - model: view.yaml
