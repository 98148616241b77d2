// Preloaded into Wine, this makes a pty refuse rates above 115200 baud, as a built-in port does.
#define _GNU_SOURCE
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { highest_rate = 115200 };

int ioctl(int fd, unsigned long request, void *argument) {
	const struct termios2 *settings = argument;
	if (request == TCSETS2 && settings->c_ospeed > highest_rate) {
		errno = EINVAL;
		return -1;
	}
	return syscall(SYS_ioctl, fd, request, argument);
}
