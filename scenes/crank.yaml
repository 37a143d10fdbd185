# A crank that turns in its bearing until it strikes a stop. Try: hewn clash scenes/crank.yaml -o clash.png
version: 1
materials:
  steel: {color: "#b8bcc4", metallic: 1, roughness: 0.35}
  brass: {color: [0.9, 0.6, 0.2], metallic: 1, roughness: 0.3}
  paint: {color: "#3d6ea5"}
objects:
  - name: base
    material: paint
    difference:
      - union:
          - box: {min: [-3, -2, 0], max: [3, 3, 0.4]}
          - cylinder: {from: [0, 0, 0.4], to: [0, 0, 1], radius: 0.8}
      - cylinder: {from: [0, 0, 0], to: [0, 0, 1], radius: 0.35}
  - name: crank
    material: brass
    union:
      - cylinder: {from: [0, 0, 0], to: [0, 0, 1.6], radius: 0.35}
      - cylinder: {from: [0, 0, 1], to: [0, 0, 1.4], radius: 0.6}
      - box: {min: [0, -0.25, 1], max: [2.5, 0.25, 1.4]}
      - cylinder: {from: [2.2, 0, 1.4], to: [2.2, 0, 2.3], radius: 0.18}
    motion: {spin: {axis: [0, 0, 1], center: [0, 0, 0], degrees: -360}}
  - name: stop
    material: steel
    cylinder: {from: [1.4, -1.4, 0.4], to: [1.4, -1.4, 1.7], radius: 0.3}
