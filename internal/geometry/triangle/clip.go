package triangle

import "github.com/hewn3d/hewn/geom"

// Clip appends to dst the part of a convex polygon that lies behind a plane or on it. A corner within
// thickness of the plane counts as on it. A coordinate that all corners share is kept exactly.
func Clip(dst, polygon []geom.Vec3, plane geom.Plane, thickness float64) []geom.Vec3 {
	if len(polygon) == 0 {
		return dst
	}
	p := &polygon[len(polygon)-1]
	from := plane.Distance(*p)
	for i := range polygon {
		q := &polygon[i]
		to := plane.Distance(*q)
		if from > thickness && to < -thickness || to > thickness && from < -thickness {
			dst = append(dst, p.Add(q.Sub(*p).Scale(from/(from-to))))
		}
		if to <= thickness {
			dst = append(dst, *q)
		}
		p, from = q, to
	}
	return dst
}
