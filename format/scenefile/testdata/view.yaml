# The keys of version 1 that cannot stand beside a camera's eye.
camera: {view: front, orthographic: false}
objects:
  - {name: block, box: {size: [1, 2, 3]}}
