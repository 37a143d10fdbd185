// A tray of n by n pockets with rounded edges: Minkowski sums, and a twisted handle.
n = 5;
$fn = 16;
difference() {
  minkowski() {
    cube([20 * n, 20 * n, 12]);
    sphere(r = 3);
  }
  for (x = [1:n], y = [1:n]) translate([20 * x - 10, 20 * y - 10, 3]) minkowski() {
    cube([8 + y % 4, 8 + x % 3, 30], center = true);
    sphere(r = 1.5 + x / 20);
  }
}
translate([20, 20, 10]) linear_extrude(height = 40, twist = 180, slices = 10 * n) offset(r = 1) square(3, center = true);
