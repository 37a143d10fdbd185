package meshio

import (
	"github.com/hewn3d/hewn/internal/input"
)

// CheckInstances returns an error if a file may not place meshes so many times, and otherwise counts
// their memory against the file's limit.
func CheckInstances(file *input.File, count float64) error {
	const bytesEach = 1 << 10
	if most := file.Limits().Nodes; count > float64(most) {
		return input.Exceeded("the number of instances", "nodes", most)
	}
	return file.Reserve(int64(count) * bytesEach)
}
