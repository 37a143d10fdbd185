package memory

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// cgroupLimit returns the least memory limit of the process's control groups and their ancestors, in
// version 1 or 2, given the file system from its root. See cgroups(7) and proc_pid_mountinfo(5).
func cgroupLimit(system fs.FS) uint64 {
	read := func(name string) string {
		text, _ := fs.ReadFile(system, strings.TrimPrefix(name, "/")) // what cannot be read sets no limit
		return strings.TrimSpace(string(text))
	}
	limit := uint64(math.MaxUint64)
	mounts := read("/proc/self/mountinfo")
	for line := range strings.SplitSeq(read("/proc/self/cgroup"), "\n") {
		_, line, _ = strings.Cut(line, ":")
		controllers, group, _ := strings.Cut(line, ":")
		kind, file := "cgroup2", "memory.max"
		if listsMemory(controllers) {
			kind, file = "cgroup", "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		for _, folder := range cgroupFolders(mounts, kind, group) {
			if bytes, err := strconv.ParseUint(read(path.Join(folder, file)), 10, 64); err == nil {
				limit = min(limit, bytes)
			}
		}
	}
	return limit
}

func listsMemory(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }

// cgroupFolders returns the folders of a group and its ancestors, wherever a file system of a kind shows them.
func cgroupFolders(mounts, kind, group string) (folders []string) {
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace
	for line := range strings.SplitSeq(mounts, "\n") {
		fields := strings.Split(line, " ")
		if len(fields) < 10 || fields[len(fields)-3] != kind {
			continue
		}
		// A container may be shown only its own part of the hierarchy.
		shown, point := unescape(fields[3]), unescape(fields[4])
		below, inside := strings.CutPrefix(group+"/", strings.TrimSuffix(shown, "/")+"/")
		folders = append(folders, point)
		for below = path.Clean(below); inside && below != "." && fs.ValidPath(below); below = path.Dir(below) {
			folders = append(folders, path.Join(point, below))
		}
	}
	return folders
}
