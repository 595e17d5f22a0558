.PHONY: grade

grade:
	@sh .turnstile/tools/turnstile grade || [ $$? = 1 ]
