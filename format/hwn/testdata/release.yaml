# The source of release.hwn, which the first release wrote: hewn convert release.yaml -o release.hwn --depth 5
objects:
  - material: {color: [0.8, 0.1, 0.1]}
    difference:
      - box: {min: [-2, -1, 0], max: [2, 1, 1]}
      - cylinder: {from: [1, 0, -1], to: [1, 0, 2], radius: 0.6}
  - {material: brass, sphere: {center: [-1, 0, 1.5], radius: 0.75}}
