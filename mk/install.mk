# Installing, and the source archive.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

.PHONY: install uninstall dist

staged = $(call quote,$(DESTDIR)$(1))
# place MODE, FILE, FOLDER, NAME
place = mkdir -p $(call staged,$(3)) && install -m $(1) $(2) $(call staged,$(3)/$(4))
SHARED_NAME = $(notdir $(SHARED_LIBRARY))

install: all
	$(call place,755,$(PROGRAM),$(BINDIR),strandscan)
	$(call place,644,include/strandscan.h,$(INCLUDEDIR),strandscan.h)
	$(call place,644,$(STATIC_LIBRARY),$(LIBDIR),libstrandscan.a)
	$(call place,755,$(SHARED_LIBRARY),$(LIBDIR),$(SHARED_NAME))
	ln -sf $(SHARED_NAME) $(call staged,$(LIBDIR)/$(SONAME))
	ln -sf $(SONAME) $(call staged,$(LIBDIR)/$(SHARED_LINK_NAME))
	printf '%s\n' $(call quote,libdir=$(LIBDIR)) $(call quote,includedir=$(INCLUDEDIR)) '' \
	    'Name: strandscan' 'Description: Finds sequence motifs on both strands' \
	    'Version: $(VERSION)' 'Cflags: -I"$${includedir}"' 'Libs: -L"$${libdir}" -lstrandscan' \
	    $(call quote,Libs.private: $(strip $(OWN_LIBS))) >$(BUILD)/strandscan.pc
	$(call place,644,$(BUILD)/strandscan.pc,$(LIBDIR)/pkgconfig,strandscan.pc)
	$(call place,644,docs/strandscan.1,$(DATADIR)/man/man1,strandscan.1)
	$(call place,644,packaging/strandscan.bash,$(DATADIR)/bash-completion/completions,strandscan)
	$(call place,644,packaging/strandscan.zsh,$(DATADIR)/zsh/site-functions,_strandscan)

uninstall:
	rm -f $(call staged,$(BINDIR)/strandscan) $(call staged,$(INCLUDEDIR)/strandscan.h) \
	    $(foreach name,libstrandscan.a $(SHARED_NAME) $(SONAME) $(SHARED_LINK_NAME) \
	        pkgconfig/strandscan.pc,$(call staged,$(LIBDIR)/$(name))) \
	    $(foreach name,man/man1/strandscan.1 bash-completion/completions/strandscan \
	        zsh/site-functions/_strandscan,$(call staged,$(DATADIR)/$(name)))

# The archive holds the last commit.
dist:
	git archive --prefix=strandscan-$(VERSION)/ -o $(BUILD)/strandscan-$(VERSION).tar.gz HEAD
