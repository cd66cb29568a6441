#include <mpi.h>

#include <list>

#include "cli/campaign/cluster.hpp"

namespace rngaudit::cli {
namespace {

// No call's status is checked: MPI's default error handler ends the whole job, which then resumes
// like one that was killed.
class MpiCluster final : public Cluster {
 public:
  ~MpiCluster() override {
    for (Parcel& parcel : in_transit_) MPI_Wait(&parcel.request, MPI_STATUS_IGNORE);
    MPI_Finalize();
  }

  int size() const override {
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    return ranks;
  }

  void send(int receiver, int kind, std::string text) override {
    Parcel& parcel = in_transit_.emplace_back(Parcel{std::move(text)});
    MPI_Isend(parcel.text.data(), static_cast<int>(parcel.text.size()), MPI_BYTE, receiver, kind,
              MPI_COMM_WORLD, &parcel.request);
  }

  std::optional<Message> receive() override {
    in_transit_.remove_if([](Parcel& parcel) {
      int arrived = 0;
      MPI_Test(&parcel.request, &arrived, MPI_STATUS_IGNORE);
      return arrived != 0;
    });
    int waiting = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &waiting, &status);
    if (waiting == 0) return {};
    int bytes = 0;
    MPI_Get_count(&status, MPI_BYTE, &bytes);
    Message message{status.MPI_SOURCE, status.MPI_TAG, std::string(bytes, '\0')};
    MPI_Recv(message.text.data(), bytes, MPI_BYTE, message.sender, message.kind, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

 private:
  struct Parcel {
    std::string text;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  std::list<Parcel> in_transit_;  // A list, because MPI holds the address of each text.
};

}  // namespace
}  // namespace rngaudit::cli

rngaudit::cli::Cluster* rngaudit_join_cluster_1() {
  int provided = MPI_THREAD_SINGLE;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  auto cluster = std::make_unique<rngaudit::cli::MpiCluster>();
  return provided >= MPI_THREAD_FUNNELED ? cluster.release() : nullptr;
}
