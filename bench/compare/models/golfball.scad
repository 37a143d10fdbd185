// A ball with 20 n dimples on a golden spiral: curved cutters in a curved surface.
n = 20;
difference() {
  sphere(r = 21, $fn = 8 * n);
  for (i = [0.5:20 * n]) rotate([0, acos(1 - i / (10 * n)), 137.508 * i]) translate([0, 0, 23]) sphere(r = 2.7, $fn = 32);
}
