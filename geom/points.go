package geom

import "fmt"

// PointCloud is a set of points, such as a scanner makes. Each optional slice is either nil or as
// long as Points. As with a [Mesh], leave it alone once it has been handed over.
type PointCloud struct {
	Points []Vec3
	// Colors optionally gives each point's red, green and blue, in sRGB.
	Colors [][3]uint8
	// Normals optionally gives the direction across the surface at each point, or zero if it is unknown.
	Normals []Vec3
}

// Validate reports a point that is not finite, or a slice of the wrong length.
func (c *PointCloud) Validate() error {
	for i, p := range c.Points {
		if !p.IsFinite() {
			return fmt.Errorf("point %d is at %v, which is not finite", i, p)
		}
	}
	for _, n := range [...]int{len(c.Colors), len(c.Normals)} {
		if n != 0 && n != len(c.Points) {
			return fmt.Errorf("the cloud has %d points, but colours or normals for %d", len(c.Points), n)
		}
	}
	return nil
}
