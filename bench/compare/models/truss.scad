// A space frame of n by n pyramids: many struts that meet in each joint.
n = 8;
$fn = 16;
module strut(from, step) translate(from) rotate([0, acos(step.z / norm(step)), atan2(step.y, step.x)]) cylinder(r = 0.8, h = norm(step));
for (x = [0:n], y = [0:n]) translate([12 * x, 12 * y, 0]) {
  sphere(r = 1.9);
  if (x < n) strut([0, 0, 0], [12, 0, 0]);
  if (y < n) strut([0, 0, 0], [0, 12, 0]);
  if (x < n && y < n) translate([6, 6, 9]) {
    sphere(r = 1.9);
    for (a = [-6, 6], b = [-6, 6]) strut([0, 0, 0], [a, b, -9]);
  }
}
