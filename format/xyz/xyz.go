// Package xyz reads and writes point clouds as text with a point on each line: XYZ, PTS, CSV and their kin.
package xyz

import (
	"bytes"
	"io"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// Read reads a table whose cells are parted by spaces, tabs, commas or semicolons, and may be in quotes.
// A line of titles tells which columns are the coordinates, colours and normals. Without one, a row starts
// with X, Y and Z, and the rest is known by its values. Comments and lines that hold only a count are
// skipped, and points that are not finite are left out.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader) (*geom.PointCloud, error) {
	file, err := input.From(r, "XYZ", nil)
	if err != nil {
		return nil, err
	}
	t, err := readTable(file)
	if err != nil {
		return nil, err
	}
	cloud, err := t.cloud()
	if err != nil {
		return nil, err
	}
	return cloud, nil
}

// Write writes a point cloud exactly, under a comment that names the columns if there are more than three.
func Write(w io.Writer, cloud *geom.PointCloud) error {
	if len(cloud.Colors) == 0 && len(cloud.Normals) == 0 {
		return write(w, cloud, "")
	}
	return write(w, cloud, "# "+heading(cloud))
}

// WriteCSV writes a point cloud exactly, with commas and a line of titles.
func WriteCSV(w io.Writer, cloud *geom.PointCloud) error {
	return write(commaWriter{w}, cloud, heading(cloud))
}

// commaWriter writes commas for spaces.
type commaWriter struct{ io.Writer }

func (w commaWriter) Write(text []byte) (int, error) {
	return w.Writer.Write(bytes.ReplaceAll(text, []byte(" "), []byte(",")))
}

func heading(cloud *geom.PointCloud) string {
	line := "x y z"
	if len(cloud.Colors) > 0 {
		line += " red green blue"
	}
	if len(cloud.Normals) > 0 {
		line += " nx ny nz"
	}
	return line + "\n"
}

func write(w io.Writer, cloud *geom.PointCloud, heading string) error {
	if err := cloud.Validate(); err != nil {
		return err
	}
	out := meshio.NewWriter(w).Text(heading)
	for i := range cloud.Points {
		out.PointLine(cloud, i)
	}
	return out.Flush()
}
