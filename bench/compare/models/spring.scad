// A conical spring of 16 n links, each the hull of two balls: a union of parts that overlap at shared corners.
n = 14;
module ball(i) translate([(24 - i / 16) * cos(13 * i), (24 - i / 16) * sin(13 * i), i / 4]) sphere(r = 2.5, $fn = 24);
for (i = [1:16 * n]) hull() {
  ball(i - 1);
  ball(i);
}
