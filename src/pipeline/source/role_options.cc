#include "pipeline/source/role_options.h"

#include "base/words.h"
#include "options/option_table.h"
#include "pipeline/source/identify.h"

namespace lintex {
namespace {

Role RoleOfRequest(const CookRequest& request) {
  FileReport unused;
  return Identify(request, StoredMips::kSkip, unused).role.role;
}

// Those that can bear on the role.
std::string DescribeReading(const TextureOptions& options) {
  TextureOptions reading = SourceOptions(options);
  reading.swizzle = options.swizzle;
  reading.invert = options.invert;
  reading.flip_x = options.flip_x;
  reading.flip_y = options.flip_y;
  return DescribeOptions(reading);
}

}  // namespace

void TakeOptionsOfRole(const std::map<Role, TextureOptions>& options_by_role, CookRequest& request) {
  const Role role = RoleOfRequest(request);
  const auto own = options_by_role.find(role);
  if (own == options_by_role.end()) return;
  const bool reads_alike = DescribeReading(own->second) == DescribeReading(request.options);
  request.options = own->second;
  for (CookInput& input : request.inputs) input.context.normal_range = request.options.normal_range;
  if (const Role after = reads_alike ? role : RoleOfRequest(request); after != role)
    Fail(
        "a rule for the role {} changes it so that it is taken for {}; give it its role in a rule without "
        "'roles'",
        Name(role), Name(after));
}

}  // namespace lintex
