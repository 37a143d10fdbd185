# One of each way to make a solid from a flat shape or from other solids.
version: 1
objects:
  - name: twisted tube
    material: {color: "#d9622b", roughness: 0.35}
    crease: 30
    extrude:
      profile:
        difference:
          - offset: {of: {rectangle: {size: 16}}, by: 3}
          - circle: {radius: 7}
      height: 44
      twist: 120
      scale: 0.7
    transform: [{translate: [-34, 14, 0]}]

  - name: opened goblet
    material: {color: "#2f7fb8", roughness: 0.3}
    crease: 30
    revolve:
      profile:
        intersection:
          - rectangle: {size: [20, 42], center: [10, 21]}
          - union:
              - polygon: [[0, 0], [11, 0], [11, 1.5], [2, 4], [1.5, 22], [0, 22]]
              - difference:
                  - circle: {radius: 15, center: [0, 35]}
                  - circle: {radius: 13.5, center: [0, 35.5]}
      degrees: 270
    transform: [{translate: [0, 22, 0]}]

  - name: hook
    material: {color: "#e0b040", metallic: 1, roughness: 0.35}
    crease: 30
    sweep:
      profile: {circle: {radius: 4}}
      path: [
        [0, 0, 0], [0, 0, 28], [0.24, 0, 30.29], [0.95, 0, 32.47], [2.1, 0, 34.47],
        [3.64, 0, 36.17], [5.5, 0, 37.53], [7.6, 0, 38.46], [9.85, 0, 38.94], [12.15, 0, 38.94],
        [14.4, 0, 38.46], [16.5, 0, 37.53], [18.36, 0, 36.17], [19.9, 0, 34.47], [21.05, 0, 32.47],
        [21.76, 0, 30.29], [22, 0, 28], [21.76, 0, 25.71], [21.05, 0, 23.53], [19.9, 0, 21.53],
        [18.36, 0, 19.83], [16.5, 0, 18.47]]
      scales: [1, 1, 1, 1, 1, 1, 1, 1, 1, 0.97, 0.91, 0.86, 0.79, 0.73, 0.67, 0.6, 0.53, 0.45, 0.37, 0.28, 0.17, 0]
    transform: [{translate: [26, 24, 0]}]

  - name: hull
    material: {color: "#4a9b62", roughness: 0.4}
    crease: 30
    hull:
      - cylinder: {from: [0, 0, 0], to: [0, 0, 3], radius: 10}
      - sphere: {center: [8, 0, 15], radius: 4}
    transform: [{translate: [-14, -20, 0]}]

  - name: rounded bracket
    material: {color: "#8a6bbf", roughness: 0.4}
    crease: 30
    minkowski:
      - extrude:
          profile: {polygon: [[0, 0], [26, 0], [26, 7], [7, 7], [7, 18], [0, 18]]}
          height: 6
      - sphere: {radius: 2.5}
    transform: [{translate: [16, -16, 2.5]}]
