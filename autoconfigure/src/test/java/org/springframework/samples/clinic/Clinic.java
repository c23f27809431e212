package org.springframework.samples.clinic;

import com.acme.jobs.Annotations.QueueWorker;
import dev.risky.Failure;
import dev.risky.Result;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.data.repository.Repository;

/** Parts of an application whose package begins as Spring's own do, as that of Spring's PetClinic does. */
public final class Clinic {

    private Clinic() {}

    public static class Reminders {
        @QueueWorker
        Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    @NoRepositoryBean
    public interface Patients<T> extends Repository<T, String> {
        Result<T, Failure> findPatientByName(String name);
    }
}
