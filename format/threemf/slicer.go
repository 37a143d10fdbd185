package threemf

import (
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// volumesPart is where PrusaSlicer says which runs of an object's triangles are not to be printed.
const volumesPart = "Metadata/Slic3r_PE_model.config"

type volumes struct {
	Objects []struct {
		ID      int32 `xml:"id,attr"`
		Volumes []struct {
			First    int `xml:"firstid,attr"`
			Last     int `xml:"lastid,attr"`
			Metadata []struct {
				Key   string `xml:"key,attr"`
				Value string `xml:"value,attr"`
			} `xml:"metadata"`
		} `xml:"volume"`
	} `xml:"object"`
}

// dropModifiers removes the boxes and other shapes that only steer a slicer.
func (r *reader) dropModifiers() error {
	if !r.has(volumesPart) {
		return nil
	}
	var config volumes
	if err := r.unmarshal(volumesPart, &config); input.IsFatal(err) {
		return err
	} else if err != nil {
		r.file.Warn(err)
		return nil
	}
	// Each run adds 1 where it starts and takes it away after its end.
	steps := map[*object][]int32{}
	for _, entry := range config.Objects {
		o := r.root.objects[entry.ID]
		for _, v := range entry.Volumes {
			if o == nil || v.First < 0 || v.First > v.Last || v.Last >= len(o.mesh.Triangles) {
				continue
			}
			for _, m := range v.Metadata {
				if m.Key == "volume_type" && m.Value != "ModelPart" {
					r.file.Warnf(0, 0, "the slicer's volumes of the type %s are left out", input.Quote(m.Value))
					steps[o] = meshio.Pad(steps[o], len(o.mesh.Triangles)+1)
					steps[o][v.First]++
					steps[o][v.Last+1]--
				}
			}
		}
	}
	for o, step := range steps {
		o.mesh.Triangles, o.paints = outsideRuns(o.mesh.Triangles, step), outsideRuns(o.paints, step)
	}
	return nil
}

func outsideRuns[T any](list []T, step []int32) []T {
	kept, within := list[:0], int32(0)
	for i, entry := range list {
		within += step[i]
		if within == 0 {
			kept = append(kept, entry)
		}
	}
	return kept
}
