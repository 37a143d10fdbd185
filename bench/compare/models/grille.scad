// A plate with n by n countersunk holes: one difference with many small cutters.
n = 30;
$fn = 32;
difference() {
  cube([6 * n + 2, 6 * n + 2, 3]);
  for (x = [1:n], y = [1:n]) translate([6 * x - 2, 6 * y - 2, 0]) {
    cylinder(d = 2 + (x * y % 5) / 4, h = 3);
    translate([0, 0, 2]) cylinder(d1 = 1.9, d2 = 5, h = 1);
  }
}
