// A stepped pyramid of n courses of studded bricks: every contact is flush.
n = 12;
module brick() {
  difference() {
    cube([16, 16, 10]);
    translate([2, 2, 0]) cube([12, 12, 8]);
  }
  for (x = [4, 12], y = [4, 12]) translate([x, y, 10]) cylinder(d = 4, h = 2, $fn = 20);
}
for (z = [0:n - 1], x = [1:n - z], y = [1:n - z]) translate([16 * x + 8 * z, 16 * y + 8 * z, 10 * z]) brick();
