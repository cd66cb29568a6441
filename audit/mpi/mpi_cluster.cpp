#include <mpi.h>

#include <chrono>
#include <exception>
#include <list>
#include <thread>

#include "audit/campaign/cluster.hpp"

namespace rngaudit::audit {
namespace {

// No call's status is checked: MPI's default error handler ends the whole job, which then resumes
// like one that was killed.
class MpiCluster final : public Cluster {
 public:
  ~MpiCluster() override {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    // Rank 0 would wait for ever for a rank that an error has taken out. An exit without
    // MPI_Finalize makes the launcher end the job.
    if (rank != 0 && std::uncaught_exceptions() > 0) return;
    // MPI_Finalize requires that every message was received, even those that no one now wants.
    while (!in_transit_.empty()) discard_message();
    MPI_Request all_received = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &all_received);
    while (!is_complete(all_received)) discard_message();
    MPI_Finalize();
  }

  int size() const override {
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    return ranks;
  }

  std::vector<int> sum_on_machine(std::vector<int> numbers) override {
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    auto length = static_cast<int>(numbers.size());
    MPI_Allreduce(MPI_IN_PLACE, &length, 1, MPI_INT, MPI_MAX, machine);
    numbers.resize(length);
    MPI_Allreduce(MPI_IN_PLACE, numbers.data(), length, MPI_INT, MPI_SUM, machine);
    MPI_Comm_free(&machine);
    return numbers;
  }

  void send(int receiver, int kind, std::string text) override {
    Parcel& parcel = in_transit_.emplace_back(Parcel{std::move(text)});
    // A synchronous send is complete only once it has been received.
    MPI_Issend(parcel.text.data(), static_cast<int>(parcel.text.size()), MPI_BYTE, receiver, kind,
               MPI_COMM_WORLD, &parcel.request);
  }

  std::optional<Message> receive() override {
    in_transit_.remove_if([](Parcel& parcel) { return is_complete(parcel.request); });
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

  static bool is_complete(MPI_Request& request) {
    int complete = 0;
    MPI_Test(&request, &complete, MPI_STATUS_IGNORE);
    return complete != 0;
  }

  void discard_message() {
    if (!receive()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

  std::list<Parcel> in_transit_;  // A list, because MPI holds the address of each text.
};

}  // namespace
}  // namespace rngaudit::audit

rngaudit::audit::Cluster* rngaudit_join_cluster_2() {
  int provided = MPI_THREAD_SINGLE;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  auto cluster = std::make_unique<rngaudit::audit::MpiCluster>();
  return provided >= MPI_THREAD_FUNNELED ? cluster.release() : nullptr;
}
