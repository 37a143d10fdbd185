// A herringbone gear with involute teeth, in millimetres. It prints on its flat side without supports.
// Try: hewn convert scenes/gear.scad -o gear.3mf -D teeth=24

/* [Teeth] */
// Number of teeth
teeth = 32; // [12:80]
// Pitch diameter for each tooth: the gear's module
tooth_size = 2; // [1:0.25:4]
// Pressure angle
pressure = 20; // [14.5, 20, 25]
// Slant of the teeth: 0 for a spur gear, and of opposite signs for two that mesh
helix = 30; // [-45:45]
// Width of the teeth along the shaft
width = 12; // [6:30]
// Play at the pitch circle
backlash = 0.1; // [0:0.05:0.4]

/* [Hub] */
// Diameter of the shaft
shaft = 8; // [3:12]
// Depth of the flat on the shaft
flat = 0.8; // [0:0.1:1.5]
// Added to the bore, for a printed fit
clearance = 0.2; // [0:0.05:0.6]
// Number of spokes, in a gear that has room for them
spokes = 6; // [3:8]

/* [Hidden] */
$fa = 4;
$fs = 0.4;

pitch_radius = teeth * tooth_size / 2;
base_radius = pitch_radius * cos(pressure);
tip_radius = pitch_radius + tooth_size;
root_radius = pitch_radius - 1.25 * tooth_size;
rim_radius = root_radius - 1.5 * tooth_size;
hub_radius = min(shaft / 2 + 4, root_radius);
bore = shaft + clearance;
chamfer = 0.6;

$vpr = [48, 0, 20];
$vpt = [0, 0, width / 3];
$vpd = 5 * tip_radius + 2 * width;

assert(bore / 2 + 1.5 <= root_radius, "the shaft is too thick for this gear");

function polar(radius, angle) = radius * [cos(angle), sin(angle)];

// The angle by which an involute of the base circle has turned where it reaches a radius.
function involute(radius) =
    let (a = acos(min(base_radius / radius, 1))) tan(a) * 180 / PI - a;

// The angle from the middle of a tooth to its flank.
function flank(radius) =
    90 / teeth - backlash / pitch_radius * 90 / PI + involute(pitch_radius) - involute(radius);

module outline(steps = 6) {
    radii = [for (i = [0:steps]) root_radius + (tip_radius - root_radius) * i / steps];
    polygon([
        for (tooth = [0:teeth - 1], side = [-1, 1], i = [0:steps])
            let (radius = radii[side < 0 ? i : steps - i])
                polar(radius, 360 * tooth / teeth + side * flank(radius))
    ]);
}

module toothed_disc() {
    twist = tan(helix) * width / 2 / pitch_radius * 180 / PI;
    translate([0, 0, width / 2])
        for (half = [0, 1])
            mirror([0, 0, half]) linear_extrude(width / 2, twist = twist, slices = 4) outline();
}

// The openings between the spokes, with round corners.
module windows(corner = 2) {
    offset(r = corner) offset(delta = -corner) difference() {
        circle(rim_radius - 1.5);
        circle(hub_radius + 1.5);
        for (i = [1:spokes]) rotate(360 * i / spokes) translate([0, -2]) square([rim_radius, 4]);
    }
}

module hub(height = width + 3) {
    rotate_extrude()
        polygon([[0, 0], [hub_radius, 0], [hub_radius, height - chamfer], [hub_radius - chamfer, height], [0, height]]);
}

module shaft_hole() {
    translate([0, 0, -1]) linear_extrude(width + 5) intersection() {
        circle(d = bore);
        translate([-flat, 0]) square(bore, center = true);
    }
}

difference() {
    union() {
        difference() {
            toothed_disc();
            if (rim_radius - hub_radius > 8) {
                translate([0, 0, width / 2]) cylinder(h = width / 2, r1 = rim_radius - 1, r2 = rim_radius);
                translate([0, 0, -1]) linear_extrude(width) windows();
            }
        }
        hub();
    }
    shaft_hole();
}
