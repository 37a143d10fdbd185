package meshio

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
)

// ErrLAZ is the fault of a LAS file that is compressed.
var ErrLAZ = errors.New("this is a LAZ file, which Hewn does not read; unpack it to LAS, as with laszip or PDAL")

// List words some things of a kind for a message, such as "columns 4, 5". It cuts a long list short.
func List(kind string, names []string) string {
	const most = 8
	if len(names) > 1 {
		kind += "s"
	}
	if len(names) > most {
		return fmt.Sprintf("%s %s and %d more", kind, strings.Join(names[:most], ", "), len(names)-most)
	}
	return kind + " " + strings.Join(names, ", ")
}

// DropMissing removes the points that are not finite, with a warning. Depth cameras write NaN where
// they saw nothing. A cloud of nothing else is an error.
func DropMissing(file *input.File, cloud *geom.PointCloud) error {
	kept, all := 0, len(cloud.Points)
	for i, p := range cloud.Points {
		if !p.IsFinite() {
			continue
		}
		cloud.Points[kept] = p
		if len(cloud.Colors) > 0 {
			cloud.Colors[kept] = cloud.Colors[i]
		}
		if len(cloud.Normals) > 0 {
			cloud.Normals[kept] = cloud.Normals[i]
		}
		kept++
	}
	cloud.Points = cloud.Points[:kept]
	cloud.Colors, cloud.Normals = cloud.Colors[:min(kept, len(cloud.Colors))], cloud.Normals[:min(kept, len(cloud.Normals))]
	if kept == 0 && all > 0 {
		return file.Errorf(0, 0, "none of the points is finite")
	}
	if kept < all {
		file.Warnf(0, 0, "left out %d of %d points, which are not finite", all-kept, all)
	}
	return nil
}

// IsMissing reports whether a word is one of the ways to print NaN or infinity.
func IsMissing(word []byte) bool {
	if len(word) > 0 && (word[0] == '-' || word[0] == '+') {
		word = word[1:]
	}
	for _, start := range [...]string{"nan", "inf", "1.#"} {
		if len(word) >= 3 && Is(word[:3], start) {
			return len(word) == 3 || word[3] == '(' || start == "1.#" || Is(word, "infinity")
		}
	}
	return false
}

// PointLine writes a line with point i of a cloud, then its colour and its normal if it has them.
func (w *Writer) PointLine(cloud *geom.PointCloud, i int) {
	w.Vec3("", cloud.Points[i])
	if len(cloud.Colors) > 0 {
		for _, channel := range cloud.Colors[i] {
			w.Int(" ", int(channel))
		}
	}
	if len(cloud.Normals) > 0 {
		w.Vec3(" ", cloud.Normals[i])
	}
	w.Text("\n")
}
