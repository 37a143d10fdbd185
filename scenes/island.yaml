# A 16-bit height image as an operand: it is trimmed to a disc, and a tunnel is bored through it.
version: 1
camera: {eye: [1.1, -2, 1.15], target: [0, 0, 0], fit: true}
materials:
  land: {texture: island-colors.jpg, roughness: 0.9, specular: 0.2}
  rock: {color: "#b9825a", specular: 0}
objects:
  - name: island
    crease: 60
    difference:
      - intersection:
          - terrain: {image: island-heights.png, size: [100, 100, 30], base: 4, tolerance: 0.03}
            material: land
          - cylinder: {from: [50, 50, -4], to: [50, 50, 40], radius: 49}
            material: rock
      - cylinder: {from: [52, 0, 8], to: [52, 100, 8], radius: 3}
        material: rock
