package ply

import (
	"fmt"
	"io"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// ReadPoints reads the vertices of a PLY with their colours and normals, and ignores any faces.
// Gaussian splats become their centres. Points that are not finite are left out.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func ReadPoints(r io.Reader) (*geom.PointCloud, error) {
	file, err := input.From(r, "PLY", nil)
	if err != nil {
		return nil, err
	}
	in := newReader(file)
	in.keepMissing = true
	for _, e := range in.elements {
		in.readElement(e)
		if in.text.Err != nil {
			break
		}
		if len(in.vertices) > 0 {
			in.dropExtras(e)
			break
		}
	}
	if in.text.Err != nil {
		return nil, in.text.Err
	}
	cloud := &geom.PointCloud{Points: in.vertices, Normals: in.normals, Colors: slices.Grow([][3]uint8(nil), len(in.colors))}
	for _, c := range in.colors {
		cloud.Colors = append(cloud.Colors, [3]uint8(c[:3]))
	}
	if err := meshio.DropMissing(file, cloud); err != nil {
		return nil, err
	}
	return cloud, nil
}

// dropExtras warns of what the vertices have that a point cloud does not.
func (r *reader) dropExtras(vertices *element) {
	if vertices.has(roleSplatRed) {
		r.file.Warnf(0, 0, "Gaussian splats are read as points of their mean colour; their sizes, shapes and opacities are left out")
		if !slices.ContainsFunc(r.normals, func(n geom.Vec3) bool { return n != geom.Vec3{} }) {
			r.normals = nil
		}
	} else if vertices.unknown != nil {
		r.file.Warnf(0, 0, "left out the points' %s", meshio.List("field", vertices.unknown))
	}
}

// WritePoints writes a point cloud exactly, as a PLY without faces.
func WritePoints(w io.Writer, cloud *geom.PointCloud, options Options) error {
	if err := cloud.Validate(); err != nil {
		return err
	}
	encoding := "binary_little_endian"
	if options.Text {
		encoding = "ascii"
	}
	out := meshio.NewWriter(w)
	out.Text(fmt.Sprintf("ply\nformat %s 1.0\nelement vertex %d\n", encoding, len(cloud.Points)))
	out.Text("property double x\nproperty double y\nproperty double z\n")
	if len(cloud.Colors) > 0 {
		out.Text("property uchar red\nproperty uchar green\nproperty uchar blue\n")
	}
	if len(cloud.Normals) > 0 {
		out.Text("property double nx\nproperty double ny\nproperty double nz\n")
	}
	out.Text("end_header\n")
	for i, p := range cloud.Points {
		if options.Text {
			out.PointLine(cloud, i)
			continue
		}
		out.Float64s(p.X, p.Y, p.Z)
		if len(cloud.Colors) > 0 {
			out.Bytes(cloud.Colors[i][:]...)
		}
		if len(cloud.Normals) > 0 {
			out.Float64s(cloud.Normals[i].X, cloud.Normals[i].Y, cloud.Normals[i].Z)
		}
	}
	return out.Flush()
}
