#include "os/process.h"

namespace lintex::os {

void Channel::WaitUntil(const std::function<bool(std::chrono::milliseconds)>& wait) const {
  // Counted in slices, so that time for which the whole job was suspended is not held against the other end.
  const std::chrono::milliseconds slice{timeout_ ? 100 : 60'000};
  for (std::chrono::milliseconds waited{0}; !timeout_ || waited < *timeout_; waited += slice) {
    if (wait(slice)) return;
  }
  throw ChannelError(
      fmt::format("gave no answer in {:g} s", std::chrono::duration<double>(*timeout_).count()));
}

void Channel::Send(ByteView bytes) const {
  while (!bytes.empty()) bytes = bytes.subspan(SendSome(bytes));
}

void Channel::Receive(std::span<uint8_t> bytes) const {
  while (!bytes.empty()) bytes = bytes.subspan(ReceiveSome(bytes));
}

}  // namespace lintex::os
