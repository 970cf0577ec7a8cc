/* What a C++ VBMicrolensing object owns, and how it calls conventions.h. It needs C++11. */
#ifndef AELENS_VBM_OBJECT_H
#define AELENS_VBM_OBJECT_H

#include <stdio.h>
#include <string.h>

#include <algorithm>
#include <initializer_list>
#include <memory>
#include <mutex>
#include <new>
#include <string>
#include <vector>

#include "aelens/vbm/conventions.h"
#include "aelens/vbm/types.h"

/* The first value of every object's `on_problem`, for a program whose source cannot change. */
#ifndef AELENS_VBM_ON_PROBLEM
#define AELENS_VBM_ON_PROBLEM nullptr
#endif

namespace aelens {

/* Settings and results are the members of aelens_vbm. A copy shares only what never changes. */
class vbm_object : public aelens_vbm {
  public:
    int nsat = 0;

    /* Of the latest call: 0 if all is well, positive for a warning, negative for a failure. */
    aelens_status status() const {
        return explained;
    }
    const char *message() const {
        return explanation;
    }

    /* The first failure since clear_status(), or else the gravest warning. */
    aelens_status worst_status() const {
        return worst_;
    }
    void clear_status() {
        worst_ = AELENS_OK;
        reported_.clear();
    }

    /* If set, it hears of each status but 0, once until clear_status(). */
    void (*on_problem)(aelens_status status, const char *message) = AELENS_VBM_ON_PROBLEM;

  protected:
    vbm_object() : aelens_vbm() {
        aelens_vbm_init(this, sizeof(aelens_vbm));
    }

    /* For a status that conventions.h has explained. Returns whether the call succeeded. */
    bool note(aelens_status outcome) {
        worst_ = aelens_vbm_worse(worst_, outcome);
        if (outcome != AELENS_OK && on_problem &&
            std::find(reported_.begin(), reported_.end(), outcome) == reported_.end()) {
            reported_.push_back(outcome);
            on_problem(outcome, explanation);
        }
        return outcome >= 0;
    }

    bool explain(aelens_status outcome, const std::string &subject = "") {
        explained = outcome;
        snprintf(explanation, sizeof explanation, "%s%s%s", subject.c_str(),
                 subject.empty() ? "" : ": ", outcome ? aelens_status_message(outcome) : "");
        aelens_make_printable(explanation);
        return note(outcome);
    }

    /* For a method of several calls. As it ends, it restores the earlier status if that is worse.
     */
    class further_step {
      public:
        explicit further_step(aelens_vbm *owner) : owner_(owner), before_(*owner) {
        }
        further_step(const further_step &) = delete;
        further_step &operator=(const further_step &) = delete;
        ~further_step() {
            if (aelens_vbm_worse(before_.explained, owner_->explained) == before_.explained) {
                owner_->explained = before_.explained;
                memcpy(owner_->explanation, before_.explanation, sizeof before_.explanation);
            }
        }

      private:
        aelens_vbm *owner_;
        aelens_vbm before_;
    };

    double magnify(int kind, double s, double q, double y1, double y2, double rho, int disc,
                   double accuracy) {
        aelens_vbm_sources source = {};
        source.size = sizeof source;
        source.count = 1;
        source.y1 = &y1;
        source.y2 = &y2;
        source.rho = rho;
        source.disc = disc;
        source.accuracy = accuracy;
        source.kind = kind;
        source.s = &s;
        source.q = q;
        source.lens = kind == AELENS_VBM_MULTIPLE ? own_lens() : nullptr;
        double value = -1;
        note(aelens_vbm_magnifications(this, &source, &value));
        return value;
    }

    /* The caller's vector is taken to be long enough. Only LightCurve needs to say how long. */
    void curve(const char *name, const double *parameters, const double *t, int count,
               std::initializer_list<double *> columns, size_t parameter_count = 64) {
        const aelens_status outcome =
            aelens_vbm_curve(this, observer(), name, parameter_count, parameters,
                             static_cast<size_t>(std::max(count, 0)), t, columns.begin());
        if (curve_mass_count > 0) {
            masses_.assign(curve_masses, curve_masses + 3 * curve_mass_count);
            lens_.reset();
        }
        note(outcome);
    }

    double curve_at(const char *name, const double *parameters, double t) {
        double value = -1;
        curve(name, parameters, &t, 1,
              {&value, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr});
        return value;
    }

    using lens_pointer = std::shared_ptr<aelens_lens>;

    /* After a failure there is no geometry. */
    void set_masses(std::vector<double> masses) {
        masses_ = std::move(masses);
        aelens_lens *made = nullptr;
        if (!note(aelens_vbm_lens_create(this, masses_.size() / 3, masses_.data(), &made))) {
            masses_.clear();
        }
        lens_ = made ? lens_pointer(made, aelens_lens_free) : nullptr;
    }

    /* Null if there is no geometry. That of a light curve is prepared only when it is wanted. */
    const aelens_lens *own_lens() {
        if (!lens_ && !masses_.empty()) {
            set_masses(masses_);
        }
        return lens_.get();
    }

    /* Null after a failure. */
    lens_pointer binary_lens(double s, double q) {
        aelens_lens *made = nullptr;
        note(aelens_vbm_lens_create_binary(this, s, q, &made));
        return {made, aelens_lens_free};
    }

    static int collect(void *curves, size_t count, const double *x, const double *y) {
        try {
            static_cast<_sols *>(curves)->append(count, x, y);
            return 0;
        } catch (const std::bad_alloc &) {
            return 1;
        }
    }

    void add_caustics(const aelens_lens *lens, _sols *curves) {
        if (note(aelens_vbm_caustics(this, lens, true, collect, curves))) {
            const further_step step(this);
            note(aelens_vbm_caustics(this, lens, false, collect, curves));
        }
    }

    void add_contours(const aelens_lens *lens, double y1, double y2, double rho, _sols *curves) {
        note(aelens_vbm_contours(this, lens, y1, y2, rho, collect, curves));
    }

    /* `brightness` is a function of the distance from the centre, over the radius. */
    void tabulate_profile(double (*brightness)(double), int steps) {
        const int most_steps = 19999;
        steps = std::min(steps, most_steps);
        const auto table = std::make_shared<profile_table>();
        for (int i = 0; i <= steps; i++) {
            const double mu = static_cast<double>(i) / steps;
            table->mu.push_back(mu);
            table->intensity.push_back(brightness(sqrt(1 - mu * mu)));
        }
        if (isnan(table->intensity[0])) { /* as mu ln(mu) is on the limb */
            table->intensity[0] = brightness(nextafter(1.0, 0.0));
        }
        table->law.law = AELENS_LAW_TABLE;
        table->law.table_count = table->mu.size();
        table->law.mu = table->mu.data();
        table->law.intensity = table->intensity.data();
        profile_table_ = table;
        user_profile = &table->law;
    }

    bool has_target() const {
        return has_target_;
    }

    void set_target(const char *text) {
        observer_.made.reset();
        has_target_ = note(aelens_vbm_parse_target(this, text, &ra_, &dec_));
    }

    /* A table that cannot be read leaves no target, so that no satellite takes another's number. */
    void read_target(const std::string &file, const std::string &folder) {
        observer_.made.reset();
        satellites_.clear();
        std::string text;
        has_target_ = read_file(file, text) || explain(AELENS_UNREADABLE_FILE, file);
        if (has_target_) {
            set_target(text.c_str());
        }
        for (int mark = ' '; has_target_ && mark < 255; mark++) {
            const std::string path = folder + "/satellite" + static_cast<char>(mark) + ".txt";
            if (read_file(path, text)) {
                add_satellite(path, text);
            }
        }
        nsat = static_cast<int>(satellites_.size());
    }

    /* After a failure, the Earth's orbit is ERFA's. */
    void read_sun(const std::string &file) {
        observer_.made.reset();
        sun_is_chosen_ = true;
        sun_.reset();
        std::string text;
        aelens_vbm_sun *made = nullptr;
        if (read_file(file, text)) {
            const aelens_status outcome =
                aelens_vbm_parse_sun(this, file.c_str(), text.data(), text.size(), &made);
            sun_.reset(made, aelens_vbm_sun_free);
            note(outcome);
        } else {
            explain(AELENS_UNREADABLE_FILE, file);
        }
    }

    /* The name that SetSuntablefile has given, which it replaces unless `name` is null. */
    static std::string default_sun_file(const char *name = nullptr) {
        static std::mutex lock;
        static std::string file;
        const std::lock_guard<std::mutex> guard(lock);
        return name ? file = name : file;
    }

    /* Null if there is no target. */
    aelens_vbm_observer *observer() {
        if (!has_target_ || observer_.made) {
            return observer_.made.get();
        }
        if (!sun_is_chosen_ && !default_sun_file().empty()) {
            read_sun(default_sun_file());
        }
        std::vector<const aelens_ephemeris *> satellites(satellites_.size());
        for (size_t k = 0; k < satellites.size(); k++) {
            satellites[k] = satellites_[k].get();
        }
        aelens_vbm_observer *made = nullptr;
        explain(aelens_vbm_observer_create(ra_, dec_, satellites.size(), satellites.data(),
                                           sun_.get(), &made));
        observer_.made.reset(made);
        return made;
    }

  private:
    struct profile_table {
        aelens_darkening law = aelens_darkening_default();
        std::vector<double> mu, intensity;
    };

    /* It changes as it works, so a copy starts without one. */
    struct own_observer {
        std::unique_ptr<aelens_vbm_observer, void (*)(aelens_vbm_observer *)> made{
            nullptr, aelens_vbm_observer_free};
        own_observer() = default;
        own_observer(const own_observer & /* other */) {
        }
        own_observer &operator=(const own_observer &other) {
            if (this != &other) {
                made.reset();
            }
            return *this;
        }
    };

    static bool read_file(const std::string &path, std::string &text) {
        const size_t most_bytes = size_t{1} << 28; /* as in aelens_ephemeris_read_with */
        const std::unique_ptr<FILE, int (*)(FILE *)> file(fopen(path.c_str(), "rb"), fclose);
        text.clear();
        while (file && !feof(file.get()) && !ferror(file.get()) && text.size() <= most_bytes) {
            char chunk[1 << 14];
            text.append(chunk, fread(chunk, 1, sizeof chunk, file.get()));
        }
        return file && feof(file.get());
    }

    void add_satellite(const std::string &path, const std::string &text) {
        const further_step step(this);
        aelens_ephemeris *made = nullptr;
        const aelens_status outcome =
            aelens_vbm_parse_satellite(this, path.c_str(), text.data(), text.size(), &made);
        if (made) {
            satellites_.emplace_back(made, aelens_ephemeris_free);
        }
        has_target_ = note(outcome);
    }

    aelens_status worst_ = AELENS_OK;
    std::vector<aelens_status> reported_;

    std::vector<double> masses_;
    lens_pointer lens_;
    std::shared_ptr<const profile_table> profile_table_;

    bool has_target_ = false, sun_is_chosen_ = false;
    double ra_ = 0, dec_ = 0;
    std::vector<std::shared_ptr<aelens_ephemeris>> satellites_;
    std::shared_ptr<aelens_vbm_sun> sun_;
    own_observer observer_;
};

} // namespace aelens

#endif
