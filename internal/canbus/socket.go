package canbus

import (
	"fmt"
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// openSocket does without socketcan.Dial, which cannot set a filter: the daemon
// would wake for each of a busy bus's thousands of frames a second.
func openSocket(name string, bindings []binding) (io.ReadWriteCloser, error) {
	fd, err := unix.Socket(unix.AF_CAN, unix.SOCK_RAW|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, unix.CAN_RAW)
	if err != nil {
		return nil, fmt.Errorf("cannot make a CAN socket: %w", err)
	}
	if err := bind(fd, name, filters(bindings)); err != nil {
		_ = unix.Close(fd)
		return nil, err
	}
	return os.NewFile(uintptr(fd), name), nil
}

func bind(fd int, name string, filters []unix.CanFilter) error {
	request, err := unix.NewIfreq(name)
	if err == nil {
		err = unix.IoctlIfreq(fd, unix.SIOCGIFINDEX, request)
	}
	if err == nil {
		err = unix.SetsockoptCanRawFilter(fd, unix.SOL_CAN_RAW, unix.CAN_RAW_FILTER, filters)
	}
	if err != nil {
		return err
	}
	return unix.Bind(fd, &unix.SockaddrCAN{Ifindex: int(request.Uint32())})
}

func filters(bindings []binding) []unix.CanFilter {
	var all []unix.CanFilter
	for _, b := range bindings {
		filter := unix.CanFilter{Id: b.ID, Mask: unix.CAN_EFF_FLAG | unix.CAN_RTR_FLAG | unix.CAN_SFF_MASK}
		if b.Extended {
			filter.Id |= unix.CAN_EFF_FLAG
			filter.Mask |= unix.CAN_EFF_MASK
		}
		all = append(all, filter)
	}
	return all
}
